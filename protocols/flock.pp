# Do at least n birds have a fever? Start here.
#
# Of two birds on one level, one climbs and the other stays. So level n is reached
# exactly when n birds are sick, and from there the news spreads to everyone.
#
# Verdict: correct.
protocol "Flock of birds"
param n = 3

states q[0..n]
input healthy = q[0], sick = q[1]
output 1: q[n]
predicate sick >= n

climb:  q[i], q[i] -> q[i], q[i+1]   for i in 1..n-1
spread: q[i] sees q[n] -> q[n]       for i in 0..n-1
