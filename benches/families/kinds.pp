# A tower of five levels that counts n kinds of agent together. With `fewer = 1` its answer is
# the opposite, whose minterms each bound every kind.
param n = 10, fewer = 0

states q[0..5]
input others = q[0], kind[i] = q[1] for i in 1..n
output 1: q[i] for i in 0..5 if i / 5 != fewer
predicate sum(kind[1..n]) >= 5 and fewer == 0 or sum(kind[1..n]) < 5 and fewer == 1

q[i] sees q[i] -> q[i+1]   for i in 1..4
q[i] sees q[5] -> q[5]     for i in 0..4
