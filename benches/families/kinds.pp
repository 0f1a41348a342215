# A tower of five levels that counts n kinds of agent together.
param n = 10

states q[0..5]
input others = q[0], kind[i] = q[1] for i in 1..n
output 1: q[5]
predicate sum(kind[1..n]) >= 5

q[i] sees q[i] -> q[i+1]   for i in 1..4
q[i] sees q[5] -> q[5]     for i in 0..4
