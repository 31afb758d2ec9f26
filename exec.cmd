@rem `npm start` uses exec so that signals reach the demo. cmd.exe has no such command, and runs this instead.
@%*
