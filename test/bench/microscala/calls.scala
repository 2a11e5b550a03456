// Plain recursion: Fibonacci numbers, and the functions of Takeuchi and Ackermann.
object Main {
  def fib(n: Int): Int = {
    var r: Int = 0;
    if (n < 2) r = n; else r = fib(n - 1) + fib(n - 2);
    return r;
  }
  def tak(x: Int, y: Int, z: Int): Int = {
    var r: Int = 0;
    if (y < x) r = tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)); else r = z;
    return r;
  }
  def ack(m: Int, n: Int): Int = {
    var r: Int = 0;
    if (m == 0) r = n + 1; else if (n == 0) r = ack(m - 1, 1); else r = ack(m - 1, ack(m, n - 1));
    return r;
  }
  def main(args: Array[String]) {
    println(fib(39));
    println(tak(30, 20, 9));
    println(ack(3, 9));
  }
}
