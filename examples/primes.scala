// The sieve of Eratosthenes, on lists. Each of the three functions becomes a loop.
object Primes {
  def upTo(from: Int, to: Int): List[Int] = {
    var result: List[Int] = Nil;
    if (from <= to) result = from :: upTo(from + 1, to);
    return result;
  }

  def withoutMultiples(prime: Int, numbers: List[Int]): List[Int] = {
    var result: List[Int] = Nil;
    if (numbers.isEmpty) result = Nil;
    else if (numbers.head / prime * prime == numbers.head) result = withoutMultiples(prime, numbers.tail);
    else result = numbers.head :: withoutMultiples(prime, numbers.tail);
    return result;
  }

  def sieve(numbers: List[Int]): List[Int] = {
    var result: List[Int] = Nil;
    if (numbers != Nil) result = numbers.head :: sieve(withoutMultiples(numbers.head, numbers.tail));
    return result;
  }

  def main(args: Array[String]) {
    var primes: List[Int] = Nil;
    primes = sieve(upTo(2, 10000));
    while (!primes.tail.isEmpty) primes = primes.tail;
    println(primes.head); // Prints: 9973
  }
}
