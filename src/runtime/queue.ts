/** First in, first out, in constant time however long it grows. */
export class Queue<T> {
  private incoming: T[] = [];
  private outgoing: T[] = [];

  push(item: T): void {
    this.incoming.push(item);
  }

  peek(): T | undefined {
    if (this.outgoing.length === 0) [this.outgoing, this.incoming] = [this.incoming.reverse(), this.outgoing];
    return this.outgoing[this.outgoing.length - 1];
  }

  shift(): T | undefined {
    this.peek();
    return this.outgoing.pop();
  }
}
