@echo off
rem Runs Polyband. JAVA_HOME picks the Java, and POLYBAND_OPTS adds JVM flags.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set "JAVA=%JAVA:"=%"

rem Java refuses to start with two collectors, so ours gives way to the user's, and to a file of options.
rem Delayed expansion ends before the arguments are passed on, since it would drop their exclamation marks.
setlocal EnableDelayedExpansion
set "COLLECTOR=-XX:+UseSerialGC"
set "GIVEN=. !POLYBAND_OPTS! !JAVA_TOOL_OPTIONS! !JDK_JAVA_OPTIONS! !_JAVA_OPTIONS!"
for %%w in (UseSerialGC +UseParallelGC +UseG1GC +UseZGC +UseShenandoahGC +UseEpsilonGC +AggressiveHeap VMOptionsFile XX:Flags @) do (
  if not "!GIVEN:%%w=!"=="!GIVEN!" set "COLLECTOR="
)
endlocal & set "COLLECTOR=%COLLECTOR%"

rem A pause of the serial collector can last several blocks, and one of ZGC a small part of one. Not every machine has ZGC.
set "STEADY=-XX:+UseZGC -XX:ErgoHeapSizeLimit=4g -XX:+UnlockDiagnosticVMOptions -XX:GuaranteedSafepointInterval=0"
if "%~1"=="live" if defined COLLECTOR "%JAVA%" %STEADY% -version >nul 2>&1 && set "COLLECTOR=%STEADY%"

"%JAVA%" %COLLECTOR% -Dsun.misc.unsafe.memory.access=allow -Xlog:disable -Xlog:all=warning:stderr %POLYBAND_OPTS% -jar "%~dp0..\lib\polyband.jar" %*
exit /b %ERRORLEVEL%
