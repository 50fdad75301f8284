#pragma once

#include "core/base/error.h"

#include <cerrno>
#include <string_view>

namespace ringdown {

/// The error for a file that cannot be written.
Error unwritable(const std::filesystem::path& path, std::error_code cause = {errno, std::generic_category()});

// Each of the others throws an Error that names the file and the cause.

/// Throws unless `path` is a file that can be read and has something in it.
void requireReadableFile(const std::filesystem::path& path);

std::string readFile(const std::filesystem::path& path, std::size_t mostBytes);

/// A hidden name that nothing else has, for what is not whole yet.
std::filesystem::path draftName();

/// After a failure, a crash or a full disk, the file is either the old one or the new one, whole.
void writeFileAtomically(const std::filesystem::path& path, std::string_view bytes);

/// Makes the folders that lead to a file.
void makeFolderFor(const std::filesystem::path& file);

/// A fingerprint of the file's bytes, to notice that it has changed.
std::string fileHash(const std::filesystem::path& path);

} // namespace ringdown
