"""Runs a command in a pseudo-terminal, which Node cannot open by itself.

Arguments: a JSON list of [text to wait for, keys to type], then the command.
"""
import fcntl, json, os, pty, select, struct, subprocess, sys, termios

steps = json.loads(sys.argv[1])
ours, theirs = pty.openpty()
fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack('HHHH', 40, 120, 0, 0))
before = termios.tcgetattr(theirs)
child = subprocess.Popen(sys.argv[2:], stdin=theirs, stdout=theirs, stderr=theirs)

output, seen, idle = b'', 0, 0
while idle < 400:
    has_ended = child.poll() is not None
    if select.select([ours], [], [], 0.05)[0]:
        output += os.read(ours, 65536)
    elif has_ended:
        break
    elif steps and steps[0][0].encode() in output[seen:]:
        seen = len(output)
        os.write(ours, steps.pop(0)[1].encode())
    else:
        idle += 1
child.kill()

print(json.dumps({
    'output': output.decode(),
    'status': child.wait(),
    'isRestored': termios.tcgetattr(theirs) == before,
}))
