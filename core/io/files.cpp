#include "core/io/files.h"

#include "core/base/error.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <charconv>
#include <fstream>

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

bool writeAll(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR)
            return false;
        bytes.remove_prefix(std::max<ssize_t>(written, 0));
    }
    return true;
}

} // namespace

void requireReadableFile(const fs::path& path) {
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (status.type() == fs::file_type::not_found)
        throw Error(path, "there is no such file");
    if (fs::is_directory(status))
        throw Error(path, "this is a folder, not a file");
    if (::access(path.c_str(), R_OK) != 0)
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

void writeFileAtomically(const fs::path& path, std::string_view bytes) {
    std::error_code ignored;
    const fs::path target = fs::is_symlink(path, ignored) ? fs::weakly_canonical(path, ignored) : path;
    struct stat old {};
    const bool exists = ::stat(target.c_str(), &old) == 0;
    if (exists && ::access(target.c_str(), W_OK) != 0)
        throw Error(path, "cannot be written: " + lastSystemError());

    // A device or a pipe must not be replaced. Anything else is written beside its name and then renamed.
    const bool inPlace = exists && !S_ISREG(old.st_mode);
    static std::atomic<int> serial = 0;
    const std::string draftName = ".ringdown-" + std::to_string(::getpid()) + "-" + std::to_string(++serial) + ".tmp";
    const fs::path draft = inPlace ? path : target.parent_path() / draftName;
    const int descriptor = ::open(draft.c_str(), O_WRONLY | O_CLOEXEC | (inPlace ? 0 : O_CREAT | O_EXCL), 0666);
    if (descriptor < 0)
        throw Error(path, "cannot be written: " + (errno == ENOENT ? "its folder does not exist" : lastSystemError()));
    if (exists && !inPlace)
        ::fchmod(descriptor, old.st_mode & 0777);

    bool done = writeAll(descriptor, bytes) && (inPlace || ::fsync(descriptor) == 0);
    done = ::close(descriptor) == 0 && done;
    done = done && (inPlace || ::rename(draft.c_str(), target.c_str()) == 0);
    if (!done) {
        const std::string cause = lastSystemError();
        if (!inPlace)
            fs::remove(draft, ignored);
        throw Error(path, "cannot be written: " + cause);
    }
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
