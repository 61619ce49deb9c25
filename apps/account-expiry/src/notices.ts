import { Inject, type Message, MessageDriven, queue, token } from 'beanery';

export interface Notice {
  to: string;
  text: string;
}

export const notices = queue<Notice>('notices');
export const SendMail = token<(notice: Notice) => unknown>('SendMail');

/** Mail cannot be rolled back, so it goes out from a queue, after the transaction that asked for it has committed. */
@MessageDriven({ queue: notices })
export class Postman {
  @Inject(SendMail) sendMail!: (notice: Notice) => unknown;

  async onMessage({ body }: Message<Notice>) {
    await this.sendMail(body);
  }
}
