# 2x + 3y >= n: blocks of height 2 and 3 push each other up while they overlap.
# With `wrong`, they do so when they only touch.
param n = 7, wrong = 0

states two[0..n-2], three[0..n-3], top
input x = two[0], y = three[0]
output 1: two[n-2], three[n-3], top
predicate 2*x + 3*y >= n

two[i] sees two[j] -> two[i+1]         for i in 0..n-3, j in max(0, i-1-wrong)..i
two[i] sees three[j] -> two[i+1]       for i in 0..n-3, j in max(0, i-2-wrong)..i
three[i] sees two[j] -> three[i+1]     for i in 0..n-4, j in max(0, i-1-wrong)..i
three[i] sees three[j] -> three[i+1]   for i in 0..n-4, j in max(0, i-2-wrong)..i
s sees two[n-2] -> top                 for s in states if s != top
s sees three[n-3] -> top               for s in states if s != top
s sees top -> top                      for s in states if s != top
