// A message's source is the window whose script sent it, and guests listen only to their parent.
window.speak = (guest, message) => guest.postMessage(message, "*");
