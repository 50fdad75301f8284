#include "tests/support/programs.h"

#include <QProcess>

namespace ringdown::test {

Outcome runProgram(const std::string& program, const std::vector<std::string>& arguments) {
    QStringList words;
    for (const std::string& argument : arguments)
        words << QString::fromStdString(argument);
    QProcess process;
    process.start(QString::fromStdString(program), words);
    process.closeWriteChannel();
    if (!process.waitForFinished(300'000) || process.exitStatus() != QProcess::NormalExit)
        return {-1, process.readAllStandardOutput(), process.errorString() + "\n" + process.readAllStandardError()};
    return {process.exitCode(), process.readAllStandardOutput(), process.readAllStandardError()};
}

Outcome runCli(const std::vector<std::string>& arguments) {
    return runProgram(RINGDOWN_CLI, arguments);
}

Outcome runCliWithin([[maybe_unused]] std::size_t megabytes, const std::vector<std::string>& arguments) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
    return runCli(arguments);
#else
    std::vector<std::string> words{"--cpu=60", "--data=" + std::to_string(megabytes << 20), RINGDOWN_CLI};
    words.insert(words.end(), arguments.begin(), arguments.end());
    return runProgram("prlimit", words);
#endif
}

} // namespace ringdown::test
