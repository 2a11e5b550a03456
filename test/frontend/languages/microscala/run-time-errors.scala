// RUN: %run %s | %exactly %s
//--- head.scala
object Head { def main(args: Array[String]) {
  println(1); // CHECK: 1
  println(Nil.head); // CHECK: head.scala:[[@LINE]]: error: head of an empty list
} } // CHECK: exit 1
//--- tail.scala
object Tail { def main(args: Array[String]) {
  if ((1 :: Nil).tail.tail.isEmpty) println(1); // CHECK: tail.scala:[[@LINE]]: error: tail of an empty list
} } // CHECK: exit 1
//--- divide.scala
object Divide { def main(args: Array[String]) {
  var unused: Int = 0;
  unused = 1 / unused; // CHECK: divide.scala:[[@LINE]]: error: division by zero
} } // CHECK: exit 1
