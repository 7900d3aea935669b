s Max Flow : 5.0
a 2 3 5
a 1 2 5
f "a\u0020b" 3 0
