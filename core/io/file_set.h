#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace ringdown {

/// Files that replace the old ones all together or not at all. Until commit() they are drafts in a hidden folder beside
/// the first. Each function throws an Error that names the file and the cause.
class FileSet {
public:
    /// The first one's folder must exist. The others may be in a folder below it, which is made.
    explicit FileSet(std::vector<std::filesystem::path> paths);
    FileSet(const FileSet&) = delete;
    FileSet& operator=(const FileSet&) = delete;
    ~FileSet();

    /// Several threads may each write one.
    void draft(std::size_t index, std::string_view bytes) const;
    void commit() const;

private:
    std::vector<std::filesystem::path> paths_;
    std::filesystem::path drafts_;
};

} // namespace ringdown
