# A race: one input can settle on either answer.
#
# With `doubt`, the only agent that knows may forget before it has told anyone. Every
# run settles, but the scheduler picks the answer. The repair is handshake.pp.
#
# Verdict: ill-specified, two-outcomes with 2 agents.
protocol "Handshake with a race"

states left, right, both
input x = left, y = right
output 1: both

meet_right: left sees right -> both
meet_left:  right sees left -> both
tell_left:  left sees both -> both
tell_right: right sees both -> both
doubt:      both sees left -> left
