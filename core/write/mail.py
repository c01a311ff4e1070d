"""Mail messages. Whatever a name or a subject holds, it stays within its own header."""

from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import formatdate, make_msgid
from pathlib import PurePath

from core.write.files import safe_name
from core.write.mailing import Mailing
from core.write.recipients import Recipient

_TYPES = {".pdf": "pdf", ".xlsx": "vnd.openxmlformats-officedocument.spreadsheetml.sheet"}


def plain_message(subject: str, body: str) -> EmailMessage:
    message = EmailMessage(SMTP)
    message["Subject"] = _one_line(subject)
    message.set_content(body, cte="quoted-printable")
    return message


def message_with(subject: str, body: str, file_name: str, attachment: bytes) -> EmailMessage:
    message = plain_message(subject, body)
    subtype = _TYPES[PurePath(file_name).suffix]
    message.add_attachment(attachment, maintype="application", subtype=subtype, filename=file_name)
    return message


def client_message(mailing: Mailing, recipient: Recipient, pdf: bytes, sender: str) -> EmailMessage:
    """For a client with a usable address. `sender` may be empty in a draft."""
    message = message_with(
        *mailing.covering_note(recipient), f"{safe_name(mailing.event.identity)}.pdf", pdf
    )
    address(message, mailing.firm.name, sender, recipient.client.name, recipient.client.email)
    return message


def address(message: EmailMessage, firm: str, sender: str, name: str, to: str) -> None:
    message["To"] = _mailbox(name, to)
    if sender:
        message["From"] = _mailbox(firm, sender)


def as_draft(message: EmailMessage) -> bytes:
    """Mail programs open a message with this header for editing, not for reading."""
    message["X-Unsent"] = "1"
    return message.as_bytes()


def as_sent(message: EmailMessage, sender: str) -> bytes:
    message["Date"] = formatdate(localtime=True)
    message["Message-ID"] = make_msgid(domain=sender.partition("@")[2])
    return message.as_bytes()


def _mailbox(name: str, email: str) -> Address:
    user, _, domain = email.rpartition("@")
    # Some versions of Python drop the quotes when they fold a long name, and a comma or an angle
    # bracket in it would then make a second address.
    plain = "".join(" " if each in '()<>[]:;@\\,"' else each for each in _one_line(name))
    return Address(" ".join(plain.split()), user, domain)


def _one_line(text: str) -> str:
    """Nor may it hold an encoded word, which would be decoded, line breaks and all."""
    return " ".join(
        "".join(c if c.isprintable() else " " for c in text).replace("=?", "= ?").split()
    )
