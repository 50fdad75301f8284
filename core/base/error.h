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

} // namespace ringdown
