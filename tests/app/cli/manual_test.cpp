#include "core/io/files.h"
#include "tests/support/checks.h"
#include "tests/support/programs.h"
#include "tests/support/sounds.h"

#include <QDir>
#include <QProcess>
#include <QRegularExpression>

using namespace ringdown;

class ManualTest : public QObject {
    Q_OBJECT

    static QFileInfoList pages() {
        return QDir(RINGDOWN_SOURCE_DIR "/docs").entryInfoList({"*.md"}) << QFileInfo(RINGDOWN_SOURCE_DIR "/README.md");
    }

    static QString textOf(const QString& path) { return QString::fromStdString(readFile(path.toStdString(), 1 << 20)); }

    static QStringList anchorsIn(const QString& path) {
        QStringList anchors;
        for (const auto& heading :
             QRegularExpression("^#+ (.*)$", QRegularExpression::MultilineOption).globalMatch(textOf(path)))
            anchors << heading.captured(1).toLower().remove(QRegularExpression("[^\\w -]")).replace(' ', '-');
        return anchors;
    }

private slots:
    void everyLinkLeadsSomewhere() {
        for (const QFileInfo& page : pages()) {
            for (const auto& link :
                 QRegularExpression(R"(\]\(([^):#]*)(?:#([^)]*))?\))").globalMatch(textOf(page.filePath()))) {
                const QString target =
                    link.captured(1).isEmpty() ? page.filePath() : page.dir().filePath(link.captured(1));
                const QString where = page.fileName() + ": " + link.captured();
                QVERIFY2(QFileInfo::exists(target), qPrintable(where));
                QVERIFY2(link.captured(2).isEmpty() || anchorsIn(target).contains(link.captured(2)), qPrintable(where));
            }
        }
    }

    void theCommandLinesExamplesRun() {
        const test::Scratch scratch;
        std::filesystem::copy_file(test::samplePath("perc_bell"), scratch / "bell.flac");
        QDir::setCurrent(QString::fromStdString(scratch.folder()));
        const QStringList examples = textOf(RINGDOWN_SOURCE_DIR "/docs/command-line.md")
                                         .split('\n')
                                         .filter(QRegularExpression("^ringdown-cli "));
        QVERIFY(!examples.isEmpty());
        for (const QString& example : examples) {
            std::vector<std::string> words;
            for (const QString& word : QProcess::splitCommand(example).mid(1))
                words.push_back(word.toStdString());
            const test::Outcome outcome = test::runCli(words);
            QVERIFY2(outcome.status == 0, qPrintable(example + ": " + outcome.err));
        }
        QDir::setCurrent(QDir::tempPath());
    }

    void theShellCompletesCommandsFlagsAndChoices() {
        const auto completions = [](const std::string& before, const std::string& previous,
                                    const std::string& current) {
            const char* completer = RINGDOWN_SOURCE_DIR "/packaging/share/ringdown-cli.bash";
            const char* script = R"(source "$0"; COMP_WORDS=("$1" $2 "$4"); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                                    _ringdown_cli "$1" "$4" "$3"; echo -n "${COMPREPLY[*]}")";
            return test::runProgram("bash", {"-c", script, completer, RINGDOWN_CLI, before, previous, current}).out;
        };
        QCOMPARE(completions("", "", "an"), "analyze");
        QCOMPARE(completions("analyze", "analyze", "--max-m"), "--max-modes");
        QCOMPARE(completions("analyze --prune", "--prune", ""), "auto masking bands none");
    }
};

QTEST_GUILESS_MAIN(ManualTest)
#include "manual_test.moc"
