# One infected agent among n others. All who catch it recover.
param n = 10

start healthy == n and infected == 1
assert eventually always infected == 0
assert always healthy + infected + recovered == n + 1

healthy sees infected -> infected
infected -> recovered
