// Lists that are filtered, appended and reversed: a sieve of primes, and reversal by appending.
object Main {
  def upTo(from: Int, to: Int): List[Int] = {
    var r: List[Int] = Nil;
    if (from <= to) r = from :: upTo(from + 1, to);
    return r;
  }
  def cross(p: Int, xs: List[Int]): List[Int] = {
    var r: List[Int] = Nil;
    if (!xs.isEmpty) {
      if (xs.head / p * p == xs.head) r = cross(p, xs.tail); else r = xs.head :: cross(p, xs.tail);
    }
    return r;
  }
  def sieve(xs: List[Int]): List[Int] = {
    var r: List[Int] = Nil;
    if (!xs.isEmpty) r = xs.head :: sieve(cross(xs.head, xs.tail));
    return r;
  }
  def append(xs: List[Int], ys: List[Int]): List[Int] = {
    var r: List[Int] = Nil;
    if (xs.isEmpty) r = ys; else r = xs.head :: append(xs.tail, ys);
    return r;
  }
  def reverse(xs: List[Int]): List[Int] = {
    var r: List[Int] = Nil;
    if (!xs.isEmpty) r = append(reverse(xs.tail), xs.head :: Nil);
    return r;
  }
  def main(args: Array[String]) {
    var round: Int = 0;
    var total: Int = 0;
    while (round < 300) {
      round = round + 1;
      total = total + reverse(sieve(upTo(2, 3000 + round))).head;
    }
    println(total);
  }
}
