@rem What MiniZinc runs on Windows. It passes its flags and a FlatZinc file.
@"%~dp0..\..\trestle.cmd" solve --minizinc %*
