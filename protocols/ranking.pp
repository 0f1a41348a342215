# Self-stabilising: n agents find n ranks from any start.
#
# Of two agents with one rank, one takes the next, around a circle. `start` allows every
# way to place n agents, so the protocol recovers from any fault that keeps their number.
# With one agent more it would never come to rest.
#
# Verdict: holds.
protocol "Self-stabilising ranking"
param n = 5

states rank[0..n-1]
start sum(rank[i] for i in 0..n-1) == n

step_aside: rank[i] sees rank[i] -> rank[(i+1) % n]   for i in 0..n-1

# Silence means that no two agents share a rank.
assert ranked: eventually always silent
assert one_leader: eventually always rank[0] == 1
