#include "core/io/files.h"

#include "core/base/os.h"

#include <array>
#include <charconv>
#include <fstream>
#include <random>

namespace ringdown {
namespace {

namespace fs = std::filesystem;

std::string lastSystemError() {
    return std::generic_category().message(errno);
}

/// Calls take(bytes) for each piece of the file.
template <class Take>
void readInPieces(const fs::path& path, Take take) {
    std::ifstream stream(path, std::ios::binary);
    std::string piece(1 << 16, '\0');
    while (stream.read(piece.data(), std::ssize(piece)) || stream.gcount() > 0)
        take(std::string_view(piece.data(), stream.gcount()));
    if (!stream.eof())
        throw Error(path, "cannot be read: " + lastSystemError());
}

/// For a device or a pipe, which must not be replaced.
void writeInPlace(const fs::path& path, std::string_view bytes) {
    if (!std::ofstream(path, std::ios::binary).write(bytes.data(), std::ssize(bytes)).flush())
        throw unwritable(path);
}

/// Closes the file.
std::error_code writeDurably(std::FILE* file, std::string_view bytes) {
    const bool written =
        (bytes.empty() || std::fwrite(bytes.data(), bytes.size(), 1, file) == 1) && os::flushToDisk(file);
    const int cause = errno;
    const bool closed = std::fclose(file) == 0;
    return written && closed ? std::error_code() : std::error_code(written ? errno : cause, std::generic_category());
}

} // namespace

Error unwritable(const fs::path& path, std::error_code cause) {
    const bool noFolder = cause == std::errc::no_such_file_or_directory;
    return {path, "cannot be written: " + (noFolder ? "its folder does not exist" : cause.message())};
}

void requireReadableFile(const fs::path& path) {
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (status.type() == fs::file_type::not_found)
        throw Error(path, "there is no such file");
    if (fs::is_directory(status))
        throw Error(path, "this is a folder, not a file");
    if (!os::mayRead(path))
        throw Error(path, "cannot be read: " + lastSystemError());
    if (fs::is_regular_file(status) && fs::file_size(path, error) == 0)
        throw Error(path, "the file is empty");
}

std::string readFile(const fs::path& path, std::size_t mostBytes) {
    requireReadableFile(path);
    std::string bytes;
    readInPieces(path, [&](std::string_view piece) {
        if (bytes.size() + piece.size() > mostBytes)
            throw Error(path, "the file is larger than the limit of " + std::to_string(mostBytes >> 20) + " MB");
        bytes += piece;
    });
    return bytes;
}

fs::path draftName() {
    return ".ringdown-" + std::to_string(std::random_device()()) + ".tmp";
}

void writeFileAtomically(const fs::path& path, std::string_view bytes) {
    std::error_code ignored;
    const fs::file_status old = fs::status(path, ignored);
    if (fs::exists(old) && !fs::is_regular_file(old))
        return writeInPlace(path, bytes);
    if (fs::exists(old) && !os::mayWrite(path))
        throw unwritable(path);

    const fs::path target = fs::is_symlink(path, ignored) ? fs::weakly_canonical(path, ignored) : path;
    const fs::path draft = target.parent_path() / draftName();
    std::FILE* file = os::createFile(draft);
    if (!file)
        throw unwritable(path);
    if (fs::exists(old))
        fs::permissions(draft, old.permissions() & fs::perms::all, ignored);
    std::error_code error = writeDurably(file, bytes);
    if (!error)
        fs::rename(draft, target, error);
    if (error) {
        fs::remove(draft, ignored);
        throw unwritable(path, error);
    }
    os::flushFolderToDisk(target.parent_path());
}

void makeFolderFor(const fs::path& file) {
    std::error_code error;
    if (file.has_parent_path())
        fs::create_directories(file.parent_path(), error);
    if (error)
        throw Error(file.parent_path(), "the folder cannot be made: " + error.message());
}

std::string fileHash(const fs::path& path) {
    std::uint64_t hash = 0xcbf29ce484222325;
    readInPieces(path, [&hash](std::string_view piece) {
        for (const char byte : piece)
            hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
    });
    std::array<char, 16> digits{};
    return "fnv1a64:" + std::string(digits.data(), std::to_chars(digits.data(), digits.data() + 16, hash, 16).ptr);
}

} // namespace ringdown
