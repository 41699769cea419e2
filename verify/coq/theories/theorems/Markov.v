(** Proof by contradiction for statements about large integers. The axioms of the reals allow this much of it. *)

From Coq Require Import ClassicalDedekindReals.
From CrowKimura Require Import Spec Sums.

Definition stable (P : Prop) := ~ ~ P -> P.

Lemma le_stable x y : stable (x <= y).
Proof. intros H. apply Rnot_lt_le. intros ?. apply H. lra. Qed.

Lemma lt_stable x y : stable (x < y).
Proof. intros H. apply Rnot_le_lt. intros ?. apply H. lra. Qed.

Lemma forall_stable {A} (P : A -> Prop) : (forall a, stable (P a)) -> stable (forall a, P a).
Proof. intros S H a. apply S. intros no. apply H. auto. Qed.

Lemma markov (P : Z -> Prop) : (forall n, stable (P n)) -> stable (exists n, P n).
Proof.
  intros S H. assert (decide : forall Q, {~ Q} + {~ ~ Q}) by (intros Q; destruct (sig_not_dec Q); auto).
  destruct (sig_forall_dec (fun n => ~ P (Z.of_nat n)) (fun _ => decide _)) as [[n found] | plus].
  { eexists. apply S, found. }
  destruct (sig_forall_dec (fun n => ~ P (- Z.of_nat n)%Z) (fun _ => decide _)) as [[n found] | minus].
  { eexists. apply S, found. }
  destruct H. intros [n Hn]. destruct (Z_le_gt_dec 0 n).
  - apply (plus (Z.to_nat n)). now rewrite Z2Nat.id.
  - apply (minus (Z.to_nat (- n))). now rewrite Z2Nat.id, Z.opp_involutive by lia.
Qed.

Lemma le_by_margin x y : (forall eps, 0 < eps -> x <= y + eps) -> x <= y.
Proof. intros H. apply Rnot_lt_le. intros ?. generalize (H ((x - y) / 2)). lra. Qed.

Lemma whole_above x : exists n : nat, x < IZR (Z.of_nat n).
Proof. exists (Z.to_nat (up x)). apply Rlt_le_trans with (IZR (up x)); [apply archimed | apply IZR_le; lia]. Qed.

(** The supremum of a sequence is approached by its terms. *)
Lemma lub_approached (g : Z -> R) M eps :
  is_lub (fun x => exists j, (0 <= j)%Z /\ x = g j) M -> 0 < eps -> exists j, (0 <= j)%Z /\ M - eps < g j.
Proof.
  intros [_ least] Heps. apply markov.
  - intros j H. split; [lia | apply lt_stable; tauto].
  - intros none. enough (M <= M - eps) by lra. apply least. intros x (j & Hj & ->). apply Rnot_lt_le. eauto.
Qed.
