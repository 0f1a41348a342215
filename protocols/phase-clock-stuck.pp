# A clock that stops, as its leader never catches up.
#
# A follower that is half a turn behind looks as if it were ahead. The others join it,
# and the leader waits for a phase that nobody will show again. The repair is
# phase-clock.pp.
#
# Verdict: fails, midnight with 3 agents, noon with 3 agents.
protocol "Phase clock, stuck"
param m = 4

states leader[0..m-1], follower[0..m-1]
input followers = follower[0]
leaders leader[0]

tick:   leader[p] sees follower[p] -> leader[(p+1) % m]               for p in 0..m-1
follow: follower[p] sees leader[(p+d) % m] -> follower[(p+d) % m]     for p in 0..m-1, d in 1..m/2
gossip: follower[p] sees follower[(p+d) % m] -> follower[(p+d) % m]   for p in 0..m-1, d in 1..m/2

assert midnight: always eventually leader[0] == 1
assert noon: always eventually leader[m/2] == 1
