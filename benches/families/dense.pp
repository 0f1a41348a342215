# No structure: 3n observations scattered by squaring modulo primes.
param n = 20

states s[0..n-1]
input x = s[0], y = s[1]
output 1: s[n/2..n-1]

s[1] sees s[0] -> s[2]
s[i % n] sees s[(i+n) * (i+53) % 1009 % n] -> s[(i + 1 + (i+7) * (i+n) % 997 % (n-1)) % n]   for i in 1..3*n
