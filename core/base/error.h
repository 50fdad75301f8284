#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>

namespace ringdown {

/// A failure to tell the user about. The message is plain text that names the cause.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
    Error(const std::filesystem::path& file, const std::string& cause) : runtime_error(file.string() + ": " + cause) {}
};

/// Runs a job whose errors name no file, and has them name this one.
template <class Job>
auto namingFile(const std::filesystem::path& file, Job job) {
    try {
        return job();
    } catch (const Error& error) {
        throw Error(file, error.what());
    } catch (const std::bad_alloc&) {
        throw Error(file, "there is not enough memory for it");
    }
}

} // namespace ringdown
