"""As much of an editor as it takes to speak the Language Server Protocol."""

import json
import queue
import subprocess
import threading

PATIENCE = 120  # seconds

CAPABILITIES = {
    "textDocument": {"codeAction": {"codeActionLiteralSupport": {}}},
    "window": {"workDoneProgress": True},
}


def position(text, needle, shift=0):
    before = text[: text.index(needle) + shift]
    line = before.rsplit("\n", 1)[-1]
    return {"line": before.count("\n"), "character": len(line.encode("utf-16-le")) // 2}


def offset(text, place):
    lines = text.split("\n")
    line = lines[place["line"]].encode("utf-16-le")[: 2 * place["character"]].decode("utf-16-le")
    return sum(len(each) + 1 for each in lines[: place["line"]]) + len(line)


def edited(text, edits):
    spans = [(offset(text, e["range"]["start"]), offset(text, e["range"]["end"]), e) for e in edits]
    for start, end, edit in sorted(spans, key=lambda span: span[:2])[::-1]:
        text = text[:start] + edit["newText"] + text[end:]
    return text


class Editor:
    def __init__(self, command, root, env=None):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        self.server = subprocess.Popen(command, cwd=root, env=env, **pipes)
        self.root, self.count, self.inbox, self.unread = root, 0, queue.Queue(), []
        self.reader = threading.Thread(target=self.read, daemon=True)
        self.reader.start()
        self.request("initialize", rootUri=root.as_uri(), capabilities=CAPABILITIES)
        self.notify("initialized")

    def read(self):
        while line := self.server.stdout.readline():
            self.server.stdout.readline()
            self.inbox.put(json.loads(self.server.stdout.read(int(line.split(b":")[1]))))
        self.inbox.put(None)

    def send(self, **message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def notify(self, method, **params):
        self.send(method=method, params=params)

    def wait(self, is_wanted):
        while not (found := [message for message in self.unread if is_wanted(message)]):
            message = self.inbox.get(timeout=PATIENCE)
            assert message, "the server has ended"
            if "method" in message and "id" in message:
                self.send(id=message["id"], result=None)
            self.unread.append(message)
        self.unread.remove(found[0])
        return found[0]

    def request(self, method, **params):
        self.count += 1
        self.send(id=self.count, method=method, params=params)
        answer = self.wait(lambda m: "method" not in m and m["id"] == self.count)
        assert "error" not in answer, answer
        return answer["result"]

    def uri(self, name):
        return (self.root / name).as_uri()

    def ask(self, method, name, **params):
        return self.request(
            f"textDocument/{method}", textDocument={"uri": self.uri(name)}, **params
        )

    def diagnostics(self, name, version):
        def is_wanted(message):
            params = message.get("params", {})
            return (params.get("uri"), params.get("version")) == (self.uri(name), version)

        return self.wait(is_wanted)["params"]["diagnostics"]

    def open(self, name, text=None):
        """Returns the diagnostics."""
        text = (self.root / name).read_text(errors="replace") if text is None else text
        document = {"uri": self.uri(name), "languageId": "cpp", "version": 1, "text": text}
        self.notify("textDocument/didOpen", textDocument=document)
        return self.diagnostics(name, 1)

    def change(self, name, version, *changes):
        document = {"uri": self.uri(name), "version": version}
        self.notify(
            "textDocument/didChange",
            textDocument=document,
            contentChanges=changes,
            wantDiagnostics=True,
        )
        return self.diagnostics(name, version)

    def wait_for_index(self):
        self.wait(lambda m: m.get("params", {}).get("value", {}).get("kind") == "end")

    def close(self):
        """Goes away without a word, and returns the server's status."""
        self.server.stdin.close()
        status = self.server.wait(PATIENCE)
        self.reader.join()
        self.server.stdout.close()
        return status
