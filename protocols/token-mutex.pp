# Mutual exclusion by a token that changes hands.
#
# A process may enter its critical section only by taking the one token from its keeper.
# It keeps the token afterwards, until another one asks. The proof of `exclusive` is the
# invariant that everyone sees: keeper + critical is always 1.
#
# Verdict: holds.
protocol "Token mutex"

states idle, waiting, critical, keeper
input processes = idle
leaders keeper

ask:   idle -> waiting
enter: waiting, keeper -> critical, idle
leave: critical -> keeper

assert exclusive: always critical <= 1
assert progress: always eventually critical == 1
