# A true assertion that no method here can prove.
#
# A foreman opens the site once for each permit. While it is open each worker can lay
# one brick, and workers rest only while it is closed. So bricks are at most workers
# times permits. That product is not linear, and `iotui check` shows the open case.
#
# Verdict: unknown.
protocol "Building site"

states fresh, tired, permit, used, clay, brick, open, closed
input workers = fresh, permits = permit, supply = clay
leaders closed
assume workers <= 2

begin: closed, permit -> open, used
lay:   open, fresh, clay -> open, tired, brick
end:   open -> closed
rest:  tired sees closed -> fresh

assert product: always brick <= 2 * used
