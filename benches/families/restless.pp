# x >= n, by a tower whose top is a ring of three states that never falls silent.
param n = 5

states q[0..n+2]
input y = q[0], x = q[1]
output 1: q[n..n+2]
predicate x >= n

q[i] sees q[i] -> q[i+1]                   for i in 1..n-1
q[i] sees q[n+r] -> q[n]                   for i in 0..n-1, r in 0..2
q[n+r] sees q[n+o] -> q[n + (r+1) % 3]     for r in 0..2, o in 0..2
