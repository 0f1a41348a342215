# Majority by averaging, for inputs without a tie.
#
# An agent in v[i] has the weight 2i + 1, and starts at one of the two ends. Averaging
# keeps the sum of the weights. Then 1 and -1 cancel into weak agents, which copy the
# sign of any weight that is left.
#
# Verdict: correct.
protocol "Average and conquer"
param k = 2

states v[-k-1..k], plus, minus
input x = v[k], y = v[-k-1]
assume x != y
output 1: v[0..k], plus
predicate x > y

average:    v[i], v[j] -> v[(i+j) / 2], v[(i+j+1) / 2]   for i in -k-1..k, j in i+2..k
cancel:     v[-1], v[0] -> minus, plus
copy_plus:  minus sees v[i] -> plus                      for i in 0..k
copy_minus: plus sees v[i] -> minus                      for i in -k-1..-1
