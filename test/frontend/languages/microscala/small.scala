// UNSUPPORTED: sanitized
// RUN: rhoc %s -o %t && test $(stat --format=%%s %t) -lt 100000 && %t | %exactly %s
object Small { def main(args: Array[String]) { println(42); } } // CHECK: 42
