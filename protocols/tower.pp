# A threshold, with the invariant that explains it.
#
# An agent climbs only while another stays behind on its level. So until the top is
# reached no level that was used is empty, and n levels take n agents.
# Try `-p n=100`.
#
# Verdict: correct.
protocol "Tower"
param n = 5

states q[0..n]
input x = q[1], y = q[0]
output 1: q[n]
predicate x >= n

climb:  q[i] sees q[i] -> q[i+1]   for i in 1..n-1
spread: q[i] sees q[n] -> q[n]     for i in 0..n-1

assert grounded: always (q[n] == 0 and sum(q[i] for i in 2..n) >= 1 implies q[1] >= 1)
