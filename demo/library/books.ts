export interface Book {
  id: string;
  title: string;
  author: string;
  year: number;
  subject: string;
}

export const BOOKS: Book[] = [
  { id: "frankenstein", title: "Frankenstein", author: "Mary Shelley", year: 1818, subject: "Science fiction" },
  { id: "time-machine", title: "The Time Machine", author: "H. G. Wells", year: 1895, subject: "Science fiction" },
  { id: "persuasion", title: "Persuasion", author: "Jane Austen", year: 1817, subject: "Romance" },
  { id: "moonstone", title: "The Moonstone", author: "Wilkie Collins", year: 1868, subject: "Mystery" },
  { id: "moby-dick", title: "Moby-Dick", author: "Herman Melville", year: 1851, subject: "The sea" },
  { id: "treasure-island", title: "Treasure Island", author: "Robert Louis Stevenson", year: 1883, subject: "The sea" },
  { id: "kokoro", title: "こころ (Kokoro)", author: "Natsume Sōseki", year: 1914, subject: "Friendship" },
];

export function findBooks(query: string): Book[] {
  const words = query.toLowerCase().split(/\s+/);
  return BOOKS.filter(({ title, author, subject }) =>
    words.every((word) => `${title} ${author} ${subject}`.toLowerCase().includes(word)),
  );
}
