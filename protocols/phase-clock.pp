# A clock that ticks for ever: `always eventually`.
#
# Phases lie on a circle, and everyone adopts a phase up to half a turn ahead. The
# leader also moves on when it sees its own phase. This is the repair of
# phase-clock-stuck.pp.
#
# Verdict: holds.
protocol "Phase clock"
param m = 4

states leader[0..m-1], follower[0..m-1]
input followers = follower[0]
leaders leader[0]

tick:     leader[p] sees follower[p] -> leader[(p+1) % m]               for p in 0..m-1
follow:   follower[p] sees leader[(p+d) % m] -> follower[(p+d) % m]     for p in 0..m-1, d in 1..m/2
gossip:   follower[p] sees follower[(p+d) % m] -> follower[(p+d) % m]   for p in 0..m-1, d in 1..m/2
catch_up: leader[p] sees follower[(p+d) % m] -> leader[(p+d) % m]       for p in 0..m-1, d in 1..m/2

assert midnight: always eventually leader[0] == 1
assert noon: always eventually leader[m/2] == 1
