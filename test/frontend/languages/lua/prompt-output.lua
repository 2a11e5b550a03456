-- What `print` writes arrives at once, also in a pipe or a file.
-- RUN: %fresh && rhoc -O0 %s -o program && ./program > log && %exactly %s < log
-- RUN: rhoc -i %s > log && %exactly %s < log
print "started" -- CHECK: started
print(#io.open("log"):read "a") -- CHECK: 8
