# Every agent has a level in each of two towers, and climbs both at one meeting. With `deaf = 1` an
# agent outside the second tower never hears that it is full.
param n = 5, deaf = 0

agent a: 0..n, b: 0..n
input x = {a: 1}, y = {b: 1}
output a == n and b == n
predicate x >= n and y >= n

let next(own, seen) = if seen == n then n else if own == seen and own > 0 then own + 1 else own
u sees v -> u.a = next(u.a, v.a), u.b = if u.b < deaf then 0 else next(u.b, v.b)
