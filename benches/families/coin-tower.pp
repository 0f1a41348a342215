# A tower whose agents also carry a coin, and turn it over on seeing the same side.
param n = 5

agent level: 0..n, heads: bool
input x = {level: 1}, y = {level: 0}
output level == n
predicate x >= n

u sees v if u.level == v.level and 0 < u.level < n -> u.level += 1
u sees v if v.level == n -> u.level = n
u sees v if u.heads == v.heads -> u.heads = not u.heads
