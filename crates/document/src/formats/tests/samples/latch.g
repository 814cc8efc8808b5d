# Handshake
.model latch
.inputs req
.outputs ack
.dummy rest
.graph
req+ ack+
ack+ idle
idle rest req-/1
rest idle
req-/1 req+
.marking { <req-/1,req+> }
.end
