// The towers of Hanoi. The pegs are global lists, with the top disc first.
object Hanoi {
  var left: List[Int] = Nil;
  var middle: List[Int] = Nil;
  var right: List[Int] = Nil;

  def take(peg: Int): Int = {
    var disc: Int = 0;
    if (peg == 1) { disc = left.head; left = left.tail; }
    if (peg == 2) { disc = middle.head; middle = middle.tail; }
    if (peg == 3) { disc = right.head; right = right.tail; }
    return disc;
  }

  // Returns the number of moves made: one.
  def put(peg: Int, disc: Int): Int = {
    if (peg == 1) left = disc :: left;
    if (peg == 2) middle = disc :: middle;
    if (peg == 3) right = disc :: right;
    return 1;
  }

  def move(discs: Int, from: Int, to: Int): Int = {
    var moves: Int = 0;
    if (discs > 0)
      moves = move(discs - 1, from, 6 - from - to) + put(to, take(from)) + move(discs - 1, 6 - from - to, to);
    return moves;
  }

  def main(args: Array[String]) {
    left = 1 :: 2 :: 3 :: 4 :: Nil;
    println(move(4, 1, 3)); // Prints: 15
    if (right == 1 :: 2 :: 3 :: 4 :: Nil) println(1); // Prints: 1
  }
}
