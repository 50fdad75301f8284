#pragma once

#include <filesystem>
#include <memory>

namespace ringdown {

/// FFmpeg, decoding the first sound track of a file into a pipe, as an AU file of floats. It runs with no shell, and
/// may open nothing but local files. It is a program and not a library here, because loading it would slow every start.
class FfmpegPipe {
public:
    /// Nothing if FFmpeg is not installed.
    static std::unique_ptr<FfmpegPipe> start(const std::filesystem::path& path);

    FfmpegPipe(int processId, int descriptor) : processId_(processId), descriptor_(descriptor) {}
    FfmpegPipe(const FfmpegPipe&) = delete;
    FfmpegPipe& operator=(const FfmpegPipe&) = delete;
    ~FfmpegPipe();

    int descriptor() const { return descriptor_; }
    /// Once the pipe has been read to its end: whether the whole track was decoded.
    bool succeeded();

private:
    int processId_;
    int descriptor_;
    int status_ = 0;
};

} // namespace ringdown
