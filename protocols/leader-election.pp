# No output at all: assertions say what it is for.
#
# Of two leaders that meet, one steps down. Among n agents that takes (n - 1)^2
# interactions on average, most of them spent waiting for the last two to meet.
#
# Verdict: holds.
protocol "Leader election"

states leader, follower
input candidates = leader

resign: leader sees leader -> follower

assert never_leaderless: always leader >= 1
assert elected: eventually always leader == 1
