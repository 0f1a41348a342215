# Everyone adopts the largest value seen: n inputs and n²/2 rules.
param n = 6

states v[0..n-1]
input x[i] = v[i] for i in 0..n-1
output 1: v[i] for i in n/2..n-1
predicate sum(x[i] for i in n/2..n-1) >= 1

v[i] sees v[j] -> v[j]   for j in 0..n-1, i in 0..j-1
