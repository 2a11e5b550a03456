// RUN: %fresh && rhoc -g %s -o program
// RUN: %gdb -ex 'break total' -ex run -ex next -ex next -ex 'print sum' -ex step -ex backtrace program | FileCheck %s
// RUN: not ./program 2>&1 | FileCheck %s --check-prefix=ERROR
object Total {
  def total(items: List[Int]): Int = {
    var sum: Int = 0;
    sum = items.head;
    sum = sum + total(items.tail);
    return sum;
  }
  def main(args: Array[String]) {
    println(total(4 :: -5 :: Nil));
  }
}
// CHECK: Breakpoint 1, total (items=List(4, -5)) at {{.*}}microscala.scala:6
// CHECK: $1 = 4
// CHECK: #0 total (items=List(-5))
// CHECK: #1 {{.*}} in total (items=List(4, -5)) at {{.*}}microscala.scala:8
// ERROR: microscala.scala:7: error:
// ERROR-NEXT: called from total at {{.*}}microscala.scala:8 (2 times)
// ERROR-NEXT: called from main at {{.*}}microscala.scala:12
// With sanitizers the runtime has lines, and `step` goes into it.
// UNSUPPORTED: sanitized
