# x >= n and y >= n: when the tops of two towers meet, they convert everyone.
param n = 5

states a[1..n], b[1..n], top
input x = a[1], y = b[1]
output 1: top
predicate x >= n and y >= n

a[i] sees a[i] -> a[i+1]   for i in 1..n-1
b[i] sees b[i] -> b[i+1]   for i in 1..n-1
b[n] sees a[n] -> top
a[i] sees top -> top       for i in 1..n
b[i] sees top -> top       for i in 1..n
