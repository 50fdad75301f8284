#pragma once

#include <QString>

#include <string>
#include <vector>

namespace ringdown::test {

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr bool underSanitizer = true;
#else
constexpr bool underSanitizer = false;
#endif

struct Outcome {
    int status = -1; ///< -1 if it did not start, crashed or hung
    QString out;
    QString err;
};

Outcome runProgram(const std::string& program, const std::vector<std::string>& arguments);
Outcome runCli(const std::vector<std::string>& arguments);
/// The system ends it after a minute of work, and gives it no more memory than this. A sanitizer lifts both caps.
Outcome runCliWithin(std::size_t megabytes, const std::vector<std::string>& arguments);

} // namespace ringdown::test
