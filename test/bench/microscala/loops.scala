// Integer loops: primes by trial division, and a sum of greatest common divisors.
object Main {
  def countPrimes(limit: Int): Int = {
    var count: Int = 0;
    var n: Int = 0;
    var d: Int = 0;
    n = 2;
    while (n < limit) {
      d = 2;
      while (d * d <= n && n / d * d != n) d = d + 1;
      if (d * d > n) count = count + 1;
      n = n + 1;
    }
    return count;
  }
  def sumOfDivisors(limit: Int): Int = {
    var sum: Int = 0;
    var i: Int = 0;
    var a: Int = 0;
    var b: Int = 0;
    var rest: Int = 0;
    while (i < limit * limit) {
      a = i / limit;
      b = i - a * limit;
      while (b != 0) { rest = a - a / b * b; a = b; b = rest; }
      sum = sum + a;
      i = i + 1;
    }
    return sum;
  }
  def main(args: Array[String]) {
    println(countPrimes(1500000));
    println(sumOfDivisors(2500));
  }
}
