// Merge sort of short-lived lists.
object Main {
  def randoms(n: Int, seed: Int): List[Int] = {
    var r: List[Int] = Nil;
    if (n > 0) r = seed :: randoms(n - 1, seed * 75 + 74 - (seed * 75 + 74) / 65537 * 65537);
    return r;
  }
  def alternate(xs: List[Int]): List[Int] = {
    var r: List[Int] = Nil;
    if (xs.isEmpty || xs.tail.isEmpty) r = xs; else r = xs.head :: alternate(xs.tail.tail);
    return r;
  }
  def merge(xs: List[Int], ys: List[Int]): List[Int] = {
    var r: List[Int] = Nil;
    if (xs.isEmpty) r = ys;
    else if (ys.isEmpty) r = xs;
    else if (xs.head <= ys.head) r = xs.head :: merge(xs.tail, ys);
    else r = ys.head :: merge(xs, ys.tail);
    return r;
  }
  def sort(xs: List[Int]): List[Int] = {
    var r: List[Int] = Nil;
    if (xs.isEmpty || xs.tail.isEmpty) r = xs; else r = merge(sort(alternate(xs)), sort(alternate(xs.tail)));
    return r;
  }
  def main(args: Array[String]) {
    var round: Int = 0;
    var total: Int = 0;
    while (round < 1500) {
      round = round + 1;
      total = total + sort(randoms(2000, round)).tail.head;
    }
    println(total);
  }
}
