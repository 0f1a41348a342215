# Everyone learns the largest value; indexed inputs.
#
# An output is one bit, so the predicate only asks whether the largest value is at
# least k. The assertion says more: in the end all agents hold the same value.
#
# Verdict: correct.
protocol "Maximum"
param n = 4
param k = 3

states v[0..n]
input x[i] = v[i] for i in 0..n
output 1: v[k..n]
predicate sum(x[i] for i in k..n) >= 1

raise: v[i] sees v[j] -> v[j]   for i in 0..n, j in i+1..n

# Two different values always react, so silence is agreement.
assert agreement: eventually always silent
