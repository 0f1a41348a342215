# x >= n, by a tower whose top converts everyone. With `short` set to 1 it claims one floor more
# than it has, and the smallest failure has n agents.
param n = 5
param short = 0

states q[0..n]
input y = q[0], x = q[1]
output 1: q[n]
predicate x >= n + short

q[i] sees q[i] -> q[i+1]   for i in 1..n-1
q[i] sees q[n] -> q[n]     for i in 0..n-1
