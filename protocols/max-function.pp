# The larger of two counts: assertions about the input.
#
# A result of any size is no output, but a number of agents. Here that is Y, all who are
# not idle. An A and a B pair up, and only one of the two goes on counting.
#
# Verdict: holds.
protocol "Maximum of two counts"

states A, B, Pair, Idle
input a = A, b = B
let Y = A + B + Pair

pair: A, B -> Pair, Idle

assert maximum: eventually always Y == max(input.a, input.b)
assert minimum: eventually always Pair == min(input.a, input.b)
assert from_above: always Y >= max(input.a, input.b)
