# n <= x < n + 2, by a tower for each bound. With `wrong`, the claim is x >= n - 1.
param n = 5, wrong = 0

agent low: 1..n, high: 1..n+2
input x = {low: 1, high: 1}
output low == n and high < n + 2
predicate x >= n - wrong and (wrong == 1 or x < n + 2)

u sees v if u.low == v.low and u.low < n -> u.low += 1
u sees v if v.low == n -> u.low = n
u sees v if u.high == v.high and u.high < n + 2 -> u.high += 1
u sees v if v.high == n + 2 -> u.high = n + 2
