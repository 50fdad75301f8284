# -DRINGDOWN_SANITIZE=address (with undefined behaviour too) or thread, which packaging/sanitize.sh builds and tests.

set(RINGDOWN_SANITIZE "" CACHE STRING "The sanitizer to build with: address or thread")
if(NOT RINGDOWN_SANITIZE)
    return()
endif()

# Only core is optimised, since compiling takes longer than the tests. A report aborts, or a test that expects the
# command line to fail would take it for that failure.
set(CMAKE_BUILD_TYPE None)
set(suppressions ${PROJECT_SOURCE_DIR}/tests/sanitizers)
if(RINGDOWN_SANITIZE STREQUAL address)
    # vptr needs the type information of oneTBB's and Qt's private classes.
    set(flags -fsanitize=address,undefined,float-cast-overflow -fno-sanitize=vptr -fno-sanitize-recover=all)
    # Checks on each of Eigen's temporaries and pointers would take most of the tests' time. Bounds are still checked.
    set(sanitizer_flags_for_eigen -fno-sanitize-address-use-after-scope
                                  -fno-sanitize=null,alignment,object-size,pointer-overflow)
    add_compile_definitions(_GLIBCXX_ASSERTIONS)
    set(sanitizer_environment ASAN_OPTIONS=abort_on_error=1 UBSAN_OPTIONS=abort_on_error=1:print_stacktrace=1
                              "LSAN_OPTIONS=print_suppressions=0:suppressions='${suppressions}/leaks.txt'")
elseif(RINGDOWN_SANITIZE STREQUAL thread)
    set(flags -fsanitize=thread)
    # The live tracker could not keep up otherwise. That code starts no thread, and works on matrices of its own.
    set(sanitizer_flags_for_eigen -fno-sanitize=thread)
    set(sanitizer_environment "TSAN_OPTIONS=halt_on_error=1:abort_on_error=1:suppressions='${suppressions}/races.txt'")
else()
    message(FATAL_ERROR "RINGDOWN_SANITIZE must be address or thread")
endif()
# The sanitizers print the stack, and the debugger that Qt Test would call can hang in them.
list(APPEND sanitizer_environment QTEST_DISABLE_STACK_DUMP=1)
add_compile_options(${flags} -g1 -fno-omit-frame-pointer)
add_link_options(${flags})
