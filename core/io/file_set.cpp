#include "core/io/file_set.h"

#include "core/base/error.h"
#include "core/io/files.h"

#include <unistd.h>

#include <cstdlib>

namespace ringdown {

FileSet::FileSet(std::vector<std::filesystem::path> paths) : paths_(std::move(paths)) {
    for (const std::filesystem::path& path : paths_) {
        std::error_code ignored;
        if (!std::filesystem::exists(path, ignored))
            continue;
        if (!std::filesystem::is_regular_file(path, ignored))
            throw Error(path, "cannot be written: something that is not a file has that name");
        if (::access(path.c_str(), W_OK) != 0)
            throw Error(path, "cannot be written: " + std::generic_category().message(errno));
    }
    std::string name = paths_.front().parent_path() / ".ringdown-XXXXXX";
    if (!::mkdtemp(name.data()))
        throw Error(paths_.front(), "cannot be written: " + (errno == ENOENT ? "its folder does not exist"
                                                                             : std::generic_category().message(errno)));
    drafts_ = name;
}

FileSet::~FileSet() {
    std::error_code ignored;
    std::filesystem::remove_all(drafts_, ignored);
}

void FileSet::draft(std::size_t index, std::string_view bytes) const {
    const std::filesystem::path draft = drafts_ / std::to_string(index);
    try {
        writeFileAtomically(draft, bytes);
    } catch (const Error& error) {
        throw Error(paths_[index].string() + (error.what() + draft.string().size()));
    }
}

void FileSet::commit() const {
    namespace fs = std::filesystem;
    std::vector<std::pair<fs::path, fs::path>> moves;
    std::vector<fs::path> newFolders;
    const auto move = [&moves](const fs::path& from, const fs::path& to) {
        fs::rename(from, to);
        moves.emplace_back(from, to);
    };
    for (std::size_t i = 0; i < paths_.size(); ++i) {
        const fs::path& path = paths_[i];
        try {
            if (path.has_parent_path() && fs::create_directory(path.parent_path()))
                newFolders.push_back(path.parent_path());
            if (fs::exists(fs::symlink_status(path)))
                move(path, drafts_ / ("old" + std::to_string(i)));
            move(drafts_ / std::to_string(i), path);
        } catch (const fs::filesystem_error& error) {
            std::error_code ignored;
            for (; !moves.empty(); moves.pop_back())
                fs::rename(moves.back().second, moves.back().first, ignored);
            for (const fs::path& folder : newFolders)
                fs::remove(folder, ignored);
            throw Error(path, "cannot be written: " + error.code().message());
        }
    }
}

} // namespace ringdown
