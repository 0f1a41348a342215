# Some one of n variables is at least 3. The reachable set has exponentially many minterms.
param n = 5

states low[1..n], high[1..n], top
input x[j] = low[j] for j in 1..n
output 1: top

low[j] sees low[j] -> high[j]   for j in 1..n
high[j] sees high[j] -> top     for j in 1..n
low[j] sees top -> top          for j in 1..n
high[j] sees top -> top         for j in 1..n
