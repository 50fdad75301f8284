#pragma once

#include <cstdio>
#include <filesystem>
#include <string_view>
#include <vector>

namespace ringdown {

/// Files that replace the old ones all together or not at all. Until commit() they are drafts in a hidden folder beside
/// the first, which the next set there clears away if the program was killed. Each function throws an Error that names
/// the file and the cause.
class FileSet {
public:
    /// The first one's folder must exist. The others may be in a folder below it, which is made.
    explicit FileSet(std::vector<std::filesystem::path> paths);
    FileSet(const FileSet&) = delete;
    FileSet& operator=(const FileSet&) = delete;
    ~FileSet();

    /// Several threads may each write one.
    void draft(std::size_t index, std::string_view bytes) const;
    /// No system renames several files at once. So a kill in this moment leaves each file old or new, and whole; the
    /// first, which may list the others, is the last to change.
    void commit() const;

private:
    std::filesystem::path draftOf(std::size_t index) const;
    std::filesystem::path keptOf(std::size_t index) const;
    void keepOld(std::size_t index) const;
    void putBack(std::size_t index) const;

    std::vector<std::filesystem::path> paths_;
    std::filesystem::path drafts_;
    std::FILE* lock_ = nullptr; ///< among the drafts, to show that their owner lives
};

} // namespace ringdown
