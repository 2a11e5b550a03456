// A list that is built through a variable is built in a loop, even if its head is read after the call.
// RUN: rhoc --verify %s -o %t && env RHO_STACK_LIMIT=1M %t | %exactly %s
// RUN: rhoc --verify -g -O1 %s -o %t && env RHO_STACK_LIMIT=1M %t | %exactly %s
object Loop {
  def upTo(from: Int, to: Int): List[Int] = {
    var result: List[Int] = Nil;
    if (from <= to) result = from :: upTo(from + 1, to);
    return result;
  }
  def twice(xs: List[Int]): List[Int] = {
    var rest: List[Int] = Nil;
    if (!xs.isEmpty) {
      rest = twice(xs.tail);
      rest = xs.head :: xs.head + 1 :: rest;
    }
    return rest;
  }
  def main(args: Array[String]) {
    var xs: List[Int] = Nil;
    var sum: Int = 0;
    xs = twice(upTo(1, 2000000));
    while (!xs.isEmpty) { sum = sum * 3 + xs.head; xs = xs.tail; }
    println(sum); // CHECK: -1596693632
  }
}
