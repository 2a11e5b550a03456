// RUN: %run %s | %exactly %s
object Expressions {
  var calls: Int = 0;
  def say(n: Int): Int = { println(n); calls = calls + 1; return n; }
  def main(args: Array[String]) {
    var xs: List[Int] = Nil;
    var big: Int = 0;
    println(2 + 3 * 4 - 10 / 3 - 1); // CHECK: 10
    println(-7 / 2 + +1 - -(2)); // CHECK: 0
    big = 2147483647;
    println(big + 1); // CHECK: -2147483648
    println(big * big); // CHECK: 1
    println(-2147483648 / -1); // CHECK: -2147483648
    xs = 1 + 1 :: -3 :: Nil;
    println(xs.head * xs . tail.head); // CHECK: -6
    if (xs.tail.tail.isEmpty && !xs.isEmpty) println(1); // CHECK: 1
    if (xs == 2 :: -3 :: Nil && xs != 2 :: Nil && xs != Nil && Nil == xs.tail.tail) println(2); // CHECK: 2
    if (1 < 2 && 2 <= 2 && 3 > 2 && 2 >= 2 && 1 == 1 && 1 != 2) println(3); // CHECK: 3
    if (2 < 2 || 3 <= 2 || 2 > 2 || 1 >= 2 || 1 == 2 || 1 != 1 || ! 1 < 2) println(0); else println(4); // CHECK: 4
    // The right side of && and || runs only if it is needed.
    if (say(5) < 0 && say(0) < 0 || say(6) > 0 || say(0) > 0) println(calls);
    // CHECK: 5
    // CHECK: 6
    // CHECK: 2
    // Operands run left to right, and their changes to globals last.
    big = calls + say(7) * calls;
    // CHECK: 7
    if (say(8) < calls + 5) println(big + calls);
    // CHECK: 8
    // CHECK: 27
  }
}
