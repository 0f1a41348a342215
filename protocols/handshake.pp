# Are both kinds of agent present?
#
# Whoever sees the other kind knows the answer, and nobody who knows ever forgets.
# This is the repair of handshake-race.pp.
#
# Verdict: correct.
protocol "Handshake"

states left, right, both
input x = left, y = right
output 1: both
predicate x >= 1 and y >= 1

meet_right: left sees right -> both
meet_left:  right sees left -> both
tell_left:  left sees both -> both
tell_right: right sees both -> both
