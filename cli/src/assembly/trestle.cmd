@echo off
rem Runs Trestle on Windows.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
rem The heap is a share of the machine. A program's ceiling stops an endless recursion soon.
rem A file's is the most at which the JVM still compresses pointers of its own accord.
set "MEMORY=-XX:MaxRAMPercentage=50 -XX:ErgoHeapSizeLimit=6g"
if "%~1"=="solve" set "MEMORY=-XX:MaxRAMPercentage=75 -XX:ErgoHeapSizeLimit=29g"
if "%~2"=="-AMPL" set "MEMORY=-XX:MaxRAMPercentage=75 -XX:ErgoHeapSizeLimit=29g"
set "OPTIONS=-XX:+UseParallelGC %MEMORY% -XX:-UsePerfData"
rem A JVM that cannot start ends with status 1, which would mean that there is no solution.
"%JAVA%" %OPTIONS% %TRESTLE_JAVA_OPTS% --dry-run -jar "%~dp0trestle.jar" 1>&2 || (
  echo trestle: Java could not start. Install version 17 or later, and check TRESTLE_JAVA_OPTS. 1>&2
  exit /b 2
)
"%JAVA%" %OPTIONS% %TRESTLE_JAVA_OPTS% -jar "%~dp0trestle.jar" %*
exit /b %ERRORLEVEL%
