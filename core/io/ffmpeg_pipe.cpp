#include "core/io/ffmpeg_pipe.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <vector>

#ifdef __APPLE__
extern char** environ;
#endif

namespace ringdown {

std::unique_ptr<FfmpegPipe> FfmpegPipe::start(const std::filesystem::path& path) {
    // "file:" keeps a name such as "-i" or "http:x" a name.
    std::vector<std::string> words{"ffmpeg",
                                   "-nostdin",
                                   "-v",
                                   "quiet",
                                   "-protocol_whitelist",
                                   "file",
                                   "-i",
                                   "file:" + path.string(),
                                   "-map",
                                   "0:a:0",
                                   "-map_metadata",
                                   "-1",
                                   "-c:a",
                                   "pcm_f32be",
                                   "-f",
                                   "au",
                                   "pipe:1"};
    std::vector<char*> arguments;
    arguments.reserve(words.size() + 1);
    for (std::string& word : words)
        arguments.push_back(word.data());
    arguments.push_back(nullptr);

    std::array<int, 2> ends{};
    if (::pipe(ends.data()) != 0)
        return nullptr;
    for (const int end : ends)
        ::fcntl(end, F_SETFD, FD_CLOEXEC);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    pid_t processId = 0;
    const int error = posix_spawnp(&processId, arguments[0], &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    ::close(ends[1]);
    if (error != 0) {
        ::close(ends[0]);
        return nullptr;
    }
    return std::make_unique<FfmpegPipe>(processId, ends[0]);
}

FfmpegPipe::~FfmpegPipe() {
    ::close(descriptor_);
    if (processId_ > 0)
        ::kill(processId_, SIGKILL);
    succeeded();
}

bool FfmpegPipe::succeeded() {
    while (processId_ > 0 && ::waitpid(processId_, &status_, 0) < 0 && errno == EINTR) {
    }
    processId_ = 0;
    return status_ == 0;
}

} // namespace ringdown
