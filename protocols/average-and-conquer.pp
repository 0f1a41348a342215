# Majority by averaging, for inputs without a tie.
#
# An agent in v[w] has the odd weight w, and starts at one of the two ends. Averaging
# keeps the sum of the weights. Then 1 and -1 cancel into weak agents, which copy the
# sign of any weight that is left.
#
# Verdict: correct.
protocol "Average and conquer"
param k = 2
let m = 2*k + 1

states v[-m..m by 2], plus, minus
input x = v[m], y = v[-m]
assume x != y
output 1: v[1..m by 2], plus
predicate x > y

average:    v[i], v[j] -> v[low], v[i + j - low]   for i in -m..m by 2, j in i+4..m by 2
            where mean = (i + j) / 2, low = if mean % 2 == 1 then mean else mean - 1
cancel:     v[-1], v[1] -> minus, plus
copy_plus:  minus sees v[w] -> plus                for w in 1..m by 2
copy_minus: plus sees v[w] -> minus                for w in -m..-1 by 2
