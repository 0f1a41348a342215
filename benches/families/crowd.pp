# A tower of three levels, asked only about populations of n agents or more.
param n = 10

states q[0..3]
input x = q[1], y = q[0]
assume x + y >= n
output 1: q[3]
predicate x >= 3

q[i] sees q[i] -> q[i+1]   for i in 1..2
q[i] sees q[3] -> q[3]     for i in 0..2
