# A tower that claims x >= 5 and computes x >= 4.
#
# All runs agree, so it does compute a predicate, only not the one it states: `leap`
# skips a level. The repair is tower.pp.
#
# Verdict: incorrect, wrong-output with 4 agents.
protocol "Tower, off by one"
param n = 5

states q[0..n-2], q[n]
input x = q[1], y = q[0]
output 1: q[n]
predicate x >= n

climb:  q[i] sees q[i] -> q[i+1]   for i in 1..n-3
leap:   q[n-2] sees q[n-2] -> q[n]
spread: q[i] sees q[n] -> q[n]     for i in 0..n-2
