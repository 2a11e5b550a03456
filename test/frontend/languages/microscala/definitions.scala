// RUN: %run %s | %exactly %s
/* Functions come in any order, /* and comments nest. */ */
object Definitions {
  def even(n: Int): Int = { var r: Int = 0; if (n == 0) r = 1; else r = odd(n - 1); return r; }
  def odd(n: Int): Int = { var r: Int = 0; if (n != 0) r = even(n - 1); return r; }
  def onlyReturn(): Int = { return late; }
  def onlyVars(): List[Int] = { var none: List[Int] = Nil; return none; }
  def onlyStatements(late: Int, xs: List[Int]): Int = { late = late - xs.head; return late; }
  var late: Int = 0;
  def main(args: Array[String]): Unit = {
    var n: Int = 0;
    var odd: Int = 0;
    println(late + n); // CHECK: 0
    late = 5;
    n = 9;
    println(onlyStatements(n, 2 :: onlyVars())); // CHECK: 7
    println(n + onlyReturn()); // CHECK: 14
    println(odd(100000001) + odd); // CHECK: 1
    while (n > 7) { n = n - 1; { println(n); } }
    // CHECK: 8
    // CHECK: 7
    if (n == 7) if (n == 0) println(0); else println(1); // CHECK: 1
  }
}
