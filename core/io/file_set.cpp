#include "core/io/file_set.h"

#include "core/base/error.h"
#include "core/base/os.h"
#include "core/io/files.h"

namespace ringdown {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view draftsEnding = ".drafts";
constexpr auto lockName = "lock";

/// One with nothing beside its lock may be so new that its owner has yet to take that.
bool isAbandoned(const fs::path& drafts) {
    std::error_code ignored;
    if (fs::is_symlink(drafts, ignored) || !fs::is_regular_file(drafts / lockName, ignored) ||
        std::distance(fs::directory_iterator(drafts, ignored), {}) < 2)
        return false;
    std::FILE* lock = os::lockFile(drafts / lockName);
    return lock && std::fclose(lock) == 0;
}

void removeAbandonedDrafts(const fs::path& folder) {
    std::error_code error;
    for (fs::directory_iterator entry(folder, error); entry != fs::directory_iterator(); entry.increment(error)) {
        const std::string name = entry->path().filename().string();
        if (std::error_code ignored;
            name.starts_with(".ringdown-") && name.ends_with(draftsEnding) && isAbandoned(entry->path()))
            fs::remove_all(entry->path(), ignored);
    }
}

} // namespace

FileSet::FileSet(std::vector<fs::path> paths) : paths_(std::move(paths)) {
    for (const fs::path& path : paths_) {
        std::error_code ignored;
        if (!fs::exists(path, ignored))
            continue;
        if (!fs::is_regular_file(path, ignored))
            throw Error(path, "cannot be written: something that is not a file has that name");
        if (!os::mayWrite(path))
            throw unwritable(path);
    }
    const fs::path folder = paths_.front().has_parent_path() ? paths_.front().parent_path() : ".";
    removeAbandonedDrafts(folder);
    drafts_ = folder / draftName().replace_extension(draftsEnding);
    if (std::error_code error; !fs::create_directory(drafts_, error))
        throw unwritable(paths_.front(), error);
    lock_ = os::lockFile(drafts_ / lockName); // where this cannot be done, nobody can take it to clear them away either
}

FileSet::~FileSet() {
    if (lock_)
        std::fclose(lock_);
    std::error_code ignored;
    fs::remove_all(drafts_, ignored);
}

fs::path FileSet::draftOf(std::size_t index) const {
    return drafts_ / std::to_string(index);
}

fs::path FileSet::keptOf(std::size_t index) const {
    return draftOf(index).concat("-old");
}

void FileSet::draft(std::size_t index, std::string_view bytes) const {
    try {
        writeFileAtomically(draftOf(index), bytes);
    } catch (const Error& error) {
        throw Error(paths_[index].string() + (error.what() + draftOf(index).string().size()));
    }
}

/// Under a second name, so that its own is never without a file. The new one takes on its permissions.
void FileSet::keepOld(std::size_t index) const {
    const fs::path& path = paths_[index];
    const fs::file_status status = fs::symlink_status(path);
    if (!fs::exists(status))
        return;
    std::error_code error;
    if (fs::is_regular_file(status))
        fs::permissions(draftOf(index), status.permissions() & fs::perms::all, error);
    fs::create_hard_link(path, keptOf(index), error);
    if (error)
        fs::copy(path, keptOf(index), fs::copy_options::copy_symlinks);
}

void FileSet::putBack(std::size_t index) const {
    std::error_code ignored;
    if (fs::exists(fs::symlink_status(keptOf(index), ignored)))
        fs::rename(keptOf(index), paths_[index], ignored);
    else
        fs::remove(paths_[index], ignored);
}

void FileSet::commit() const {
    std::vector<fs::path> newFolders;
    std::size_t replaced = 0; // from the last down
    std::size_t index = 0;
    try {
        for (; index < paths_.size(); ++index) {
            if (paths_[index].has_parent_path() && fs::create_directory(paths_[index].parent_path()))
                newFolders.push_back(paths_[index].parent_path());
            keepOld(index);
        }
        for (; index > 0; ++replaced) {
            --index;
            fs::rename(draftOf(index), paths_[index]);
        }
    } catch (const fs::filesystem_error& error) {
        for (; replaced > 0; --replaced)
            putBack(paths_.size() - replaced);
        std::error_code ignored;
        for (const fs::path& folder : newFolders)
            fs::remove(folder, ignored);
        throw unwritable(paths_[index], error.code());
    }
}

} // namespace ringdown
